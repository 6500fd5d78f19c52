"""Products as modelers keep them: files, stored versions, compile jobs and the workbench."""
