"""Live drawings of a configuration. Each is a module here, a template, and a line in the registry."""
