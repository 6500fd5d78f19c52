"""Questions about a whole model: its checks, its items, and how two models differ."""
