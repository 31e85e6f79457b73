from activation.tables import bids, brp_tables, facts, nominations, notifications, requests

IMPORTS = [*(file.import_kind for file in facts.FILES), nominations.IMPORT, *bids.IMPORTS, *requests.IMPORTS]
IMPORTS += [notifications.IMPORT]
EXPORTS = [nominations.EXPORT, notifications.EXPORT, brp_tables.EXPORT, bids.EXPORT]
EXPORTS += [file.export_kind for file in facts.FILES]
