from activation.tables.notifications import MESSAGES, NOTIFICATIONS

IMPORTS = [NOTIFICATIONS]
EXPORTS = [MESSAGES]
