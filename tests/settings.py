"""The real settings, on a scratch data folder and with no broker listening."""

import atexit
import os
import shutil
import tempfile

_OF_OTHER_SYSTEMS = "EMAIL_URL", "EMAIL_FROM", "SALES_EMAIL", "WEBHOOK_URL", "EMBED_ORIGINS", "SITE_URL"
for name in ("DATABASE_URL", "REDIS_URL", "ALLOWED_HOSTS", "HTTPS", "SECRET_KEY", "MODELS", *_OF_OTHER_SYSTEMS):
    os.environ.pop(name, None)
if os.environ.get("TEST_ON_POSTGRES"):
    os.environ["DATABASE_URL"] = os.environ["TEST_DATABASE_URL"]
os.environ["DATA_DIR"] = tempfile.mkdtemp(prefix="varitab-")
atexit.register(shutil.rmtree, os.environ["DATA_DIR"], ignore_errors=True)

from configurator.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
