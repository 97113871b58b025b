"""An import's preview, worked as a person would: by the words on its buttons."""

import re

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support import input_values, text_of


class PreviewPage:
    def __init__(self, person, address, content, name="export.csv"):
        self.person = person
        file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        self.address = person.submit(address, file=file).url

    @property
    def html(self):
        return self.person.html(self.address)

    @property
    def text(self):
        return text_of(self.html)

    @property
    def is_blocked(self):
        return "disabled" in re.search(r'<button[^>]*name="confirm"[^>]*>', self.html)[0]

    def send(self, **changed):
        form = re.search(r'<form[^>]*id="preview".*?</form>', self.html, re.S)[0]
        assert self.person.browser.post(f"{self.address}carry-on/", input_values(form) | changed).status_code == 302

    def press(self, label):
        buttons = re.findall(r'<button[^>]*name="([^"]+)"(?:\s+value="([^"]*)")?[^>]*>(.*?)</button>', self.html, re.S)
        [(name, value)] = [(name, value) for name, value, words in buttons if text_of(words) == label]
        self.send(**{name: value})

    def mark(self, marks):
        """Takes the label to choose for each value."""
        chosen = {}
        for value, label in marks.items():
            field = re.search(rf'<span id="(answer-\w+)">{re.escape(value)}<', self.html)[1]
            chosen[field] = re.search(rf'name="{field}"\s+value="(\w+)"[^>]*>\s*{label}', self.html)[1]
        self.send(**chosen)

    def confirm(self):
        self.press("Confirm the import")

    def save_profile(self, name):
        assert self.person.browser.post(f"{self.address}profile/", {"name": name}).status_code == 302
