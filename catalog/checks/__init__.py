"""What every compile checks, in a modeler's words. No Django."""
