"""What the GraphQL types of all apps share: the view, scalars, ids, pages and errors."""
