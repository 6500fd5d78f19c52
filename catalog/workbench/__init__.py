"""The modeler's pages under /workbench/."""
