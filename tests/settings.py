"""The product's settings, on embedded servers in a folder of the tests' own."""

import atexit
import os
import shutil
import tempfile

os.environ.pop("DATABASE_URL", None)
os.environ.pop("REDIS_URL", None)
os.environ["TOE_HOME"] = tempfile.mkdtemp(prefix="toe-tests-")
os.environ["TOE_SECRET_KEY"] = "a key for tests only"
atexit.register(shutil.rmtree, os.environ["TOE_HOME"], ignore_errors=True)

from toe.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
# The clock often stands still.
READS_PER_MINUTE = MUTATIONS_PER_MINUTE = 10**9
