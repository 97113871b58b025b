"""The address that phones can reach, and its QR code."""

from dataclasses import dataclass
from functools import lru_cache
from ipaddress import ip_address
from urllib.parse import urlsplit

import ifaddr
import segno
from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from fmeca.domain.meetings.join_codes import scan_key

#: Words in the names of network adapters that phones are unlikely to be on.
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "virtual", "vpn", "tun", "hyper-v")


@dataclass(frozen=True)
class JoinAddress:
    #: What guests type.
    url: str
    #: What guests scan, as a data URI.
    qr_code: str
    #: False when the server listens on this computer alone.
    reachable: bool
    #: This computer's other addresses, in case the first is not on the phones' network.
    others: list[str]


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def network_addresses() -> list[str]:
    """This computer's IPv4 addresses, the likeliest first: real adapters before virtual, private before public."""
    candidates = []
    for adapter in ifaddr.get_adapters():
        is_virtual = any(word in adapter.nice_name.lower() for word in _VIRTUAL)
        for ip in adapter.ips:
            if not isinstance(ip.ip, str):  # ifaddr gives an IPv6 address as a tuple
                continue
            address = ip_address(ip.ip)
            if address.is_loopback or address.is_link_local:
                continue
            is_public = not address.is_private
            candidates.append((is_virtual, is_public, str(address)))
    return [host for _is_virtual, _is_public, host in sorted(candidates)]


@lru_cache(64)
def _qr_code(link: str) -> str:
    return segno.make(link, error="m").svg_data_uri(border=2, omitsize=True, light="#fff")


def join_address_for(request: HttpRequest, code: str) -> JoinAddress:
    base_url = settings.BASE_URL or request.build_absolute_uri("/").rstrip("/")
    base = urlsplit(base_url)
    is_local = _is_loopback(base.hostname or "") or base.hostname == "0.0.0.0"

    # The facilitator's own browser says 127.0.0.1, which a phone would take to mean itself.
    network_urls = []
    if is_local and settings.LISTEN_HOST in ("0.0.0.0", "*"):
        network_urls = [f"{base.scheme}://{host}:{base.port or 80}" for host in network_addresses()]

    url, *others = [root + reverse("join") for root in network_urls or [base_url]]
    return JoinAddress(
        url=url,
        qr_code=_qr_code(f"{url}?code={code}&key={scan_key(code)}"),
        reachable=not is_local or bool(network_urls),
        others=others,
    )
