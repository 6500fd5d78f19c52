import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from configurator.runtime.collector import collect_briefly
from configurator.security.bodies import with_whole_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "configurator.settings")
application = with_whole_bodies(get_wsgi_application())

get_resolver().check()  # imports the views before the first customer comes
collect_briefly()
