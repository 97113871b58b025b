from django.test import Client

NEW_PASSWORD = "another-secret-7"


def set_password(link):
    client = Client()
    address = client.get(link).headers.get("Location", link)
    return client.post(address, {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}).status_code
