"""The configurator's controls and summary as HTML, in pieces that a click can replace one by one."""
