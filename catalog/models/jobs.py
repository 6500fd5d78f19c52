"""Background work. The row is the truth; Celery carries only its id."""

from django.db import models
from django.urls import reverse
from django.utils import timezone


class Upload(models.Model):
    """A file as it came. It lives in the database, so that any machine can read it."""

    product = models.ForeignKey("Product", models.CASCADE, related_name="uploads")
    name = models.CharField(max_length=255)
    data = models.BinaryField()
    digest = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Job(models.Model):
    class Kind(models.TextChoices):
        IMPORT = "import", "Upload"
        TABLE = "table", "Table upload"
        COMPILE = "compile", "Compile"
        ANALYSIS = "analysis", "Analysis"
        SURVEY = "survey", "Review of a file"
        MAIL = "mail", "Mail"
        WEBHOOK = "webhook", "Webhook"
        PUBLISH = "publish", "Publishing"
        DOWNLOAD = "download", "Download"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    # These may tell of customers, so only the sales desk shows them.
    DELIVERIES = Kind.MAIL, Kind.WEBHOOK
    DRAFT_WORK = Kind.IMPORT, Kind.TABLE, Kind.COMPILE

    product = models.ForeignKey("Product", models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=10, choices=Kind.choices)
    state = models.CharField(max_length=10, choices=State.choices, default=State.QUEUED, db_index=True)
    title = models.TextField()
    author = models.CharField(max_length=150)
    parameters = models.JSONField(default=dict)
    upload = models.ForeignKey(Upload, models.CASCADE, null=True, related_name="jobs")
    quote = models.ForeignKey("Quote", models.CASCADE, null=True, related_name="deliveries")
    # Each claim counts up, and a worker writes only while the count is the one that it claimed.
    attempts = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True)
    heartbeat_at = models.DateTimeField(null=True)
    doing = models.TextField(blank=True)
    percent = models.PositiveSmallIntegerField(default=0)
    problems = models.JSONField(default=list)
    notes = models.JSONField(default=list)
    result = models.JSONField(default=dict)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("workbench:job", args=[self.product.slug, self.pk])

    @property
    def file(self) -> Upload:
        """The upload of a job whose kind has one."""
        assert self.upload is not None
        return self.upload

    @property
    def is_active(self) -> bool:
        return self.state in (Job.State.QUEUED, Job.State.RUNNING)


class Download(models.Model):
    """The file that a job has built."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="download")
    name = models.TextField()
    content_type = models.CharField(max_length=100)
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.name
