"""The worker's side of mails and webhooks: writing one, handing it over, and trying again."""
