from activation.operations.notifications import load_history, receive_notification

__all__ = ["load_history", "receive_notification"]
