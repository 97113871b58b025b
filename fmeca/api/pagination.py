from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

from fmeca.core import limits


class Pagination(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    page_size_query_description = f"Rows a page, from 1 to {limits.API_PAGE}. A larger number gives {limits.API_PAGE}."
    max_page_size = limits.API_PAGE

    def get_page_size(self, request: Request) -> int | None:
        size = request.query_params.get("page_size") or "1"
        if not (size.isascii() and size.isdigit() and len(size) < 20 and int(size) > 0):
            raise ValidationError({"page_size": [_("Give a whole number of 1 or more.")]})
        return super().get_page_size(request)
