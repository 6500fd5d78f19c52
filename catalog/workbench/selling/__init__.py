"""Where and to whom products are sold: availability, the snippet for a shop's site, API keys, and the examples."""
