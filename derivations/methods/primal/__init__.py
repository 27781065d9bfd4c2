"""Methods that keep every iterate feasible, under linear constraints."""
