"""The JSON API, whose answers the `configure` command gives too."""
