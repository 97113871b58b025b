from django import forms
from django.utils.translation import gettext_lazy


class UploadForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("Drop a file here, or choose one"))
