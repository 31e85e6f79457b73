"""The admin, as a browser without scripts would use it."""

import html

from django.urls import reverse


def address(model, page, *arguments):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{page}", args=arguments)


def text(response):
    assert response.status_code == 200, response
    return html.unescape(response.text)


def inline(prefix, *rows, stored=0):
    cells = {f"{prefix}-{index}-{name}": value for index, row in enumerate(rows) for name, value in row.items()}
    return cells | {f"{prefix}-TOTAL_FORMS": len(rows), f"{prefix}-INITIAL_FORMS": stored}


class Staff:
    def __init__(self, client):
        self.client = client

    def get(self, path):
        return text(self.client.get(path))

    def faults(self, model, page, *arguments, **data):
        """Posts a form. Gives its sentences by field, those of inline rows too; nothing if it was saved."""
        response = self.client.post(address(model, page, *arguments), data)
        if response.status_code == 302:
            return {}
        assert response.status_code == 200
        context = response.context
        forms = [context["adminform"].form if "adminform" in context else context["form"]]
        forms += [form for inline in context.get("inline_admin_formsets", ()) for form in inline.formset.forms]
        found = {form.add_prefix(name): " ".join(said) for form in forms for name, said in form.errors.items()}
        assert found
        assert all(sentence in text(response) for form in forms for said in form.errors.values() for sentence in said)
        return found

    def do(self, model, page, *arguments, **data):
        assert self.faults(model, page, *arguments, **data) == {}

    def on_selected(self, model, action, rows, **data):
        data |= {"action": action, "_selected_action": [row.pk for row in rows]}
        return text(self.client.post(address(model, "changelist"), data, follow=True))
