import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from configurator.security.bodies import with_whole_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "configurator.settings")
application = with_whole_bodies(get_wsgi_application())

# Import the views before the first customer comes, and keep all that is loaded by now out of the collector's
# full passes, each of which would otherwise stall a click.
get_resolver().check()
gc.freeze()
