from activation.tables import brp_tables, nominations, notifications

IMPORTS = [nominations.IMPORT, notifications.IMPORT]
EXPORTS = [nominations.EXPORT, notifications.EXPORT, brp_tables.EXPORT]
