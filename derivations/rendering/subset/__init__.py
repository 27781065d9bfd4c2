"""The closed subset of LaTeX that templates and statements use, and its conversion to other formats."""
