from django.urls import path

from registration.views import documents, pools
from toe.market.words import Role
from toe.parties.views import MenuItem

URLS = [path("documents/<uuid:id>", documents.document), path("pool/", pools.pool, name="pool")]
PORTAL = [MenuItem("Pool", "pool", [Role.FSP, Role.DSO], 10)]
