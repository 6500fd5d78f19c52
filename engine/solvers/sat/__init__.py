"""Answers from an incremental SAT solver: for checks, and for models that neither compiler finishes."""
