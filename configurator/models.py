from django.db import models


class Attempt(models.Model):
    """One sign-in or quote request, counted by the throttle. In the database, so that all machines share it."""

    key = models.CharField(max_length=64, db_index=True)
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key[:12]
