from toe.parties.views.access import download, token_required

__all__ = ["download", "token_required"]
