import io
from uuid import UUID

from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase

from registration.models import Document
from registration.queries import visibility
from toe.api.context import Context
from toe.parties.views import download


@download(staff_permission="registration.view_document")
def document(request: HttpRequest, context: Context | None, id: UUID) -> HttpResponseBase:
    found = (visibility.documents(context.party) if context else Document.objects).filter(pk=id).first()
    if found is None:
        raise Http404
    content = io.BytesIO(found.content.content)
    return FileResponse(content, as_attachment=True, filename=found.file_name, content_type=found.content_type)
