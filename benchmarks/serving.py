"""Thirty students who check a whole copy of IV-2 at the same instant, on a server of our own on loopback."""

import json
import subprocess
import sys
import threading
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor

from measure import PASAPAS, report

STUDENTS, ROUNDS = 30, 3
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def post(address, route, order):
    sent = urllib.request.Request(
        f"{address}api/{route}", json.dumps(order).encode(), {"Content-Type": "application/json"}
    )
    with OPENER.open(sent, timeout=60) as response:
        return json.load(response)


def right_answers(address):
    answers, after = [], None
    while after is None or after["iteration"] is not None:
        step = post(address, "reveal", {"id": "IV-2", "answers": answers, "after": after})
        after = {"phase": step["phase"], "iteration": step["iteration"]}
        answers += [answer | after for answer in step["answers"]]
    return answers


def with_a_slip(answers, student):
    """Every copy differs, in a cell of the first pivot's tableau."""
    copy = json.loads(json.dumps(answers))
    tableau = next(answer for answer in copy if answer["name"] == "tableau" and answer["iteration"] == 1)
    tableau["cells"][student % 4][1 + student % 6] = f"{2 * student + 101}/2"
    return copy


def main():
    command = [*PASAPAS, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            answers, together = right_answers(address), threading.Barrier(STUDENTS)

            def check(student):
                order = {"id": "IV-2", "answers": with_a_slip(answers, student)}
                together.wait()
                start = time.perf_counter()
                marks = post(address, "check", order)["marks"]  # any error ends the benchmark
                assert any(mark["verdict"] == "wrong" for mark in marks)
                return time.perf_counter() - start

            with ThreadPoolExecutor(STUDENTS) as threads:
                rounds = [sorted(threads.map(check, range(n * STUDENTS, (n + 1) * STUDENTS))) for n in range(ROUNDS)]
        finally:
            server.terminate()
    print(f"{STUDENTS * ROUNDS} checks answered, none with an error")
    rank = -(-95 * STUDENTS // 100) - 1
    met = [report(f"round {n}, 95% within", times[rank], "s", 2) for n, times in enumerate(rounds, 1)]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
