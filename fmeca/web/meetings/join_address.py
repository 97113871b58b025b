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

_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vbox", "virtual", "vpn", "tun", "hyper-v")


@dataclass(frozen=True)
class Door:
    #: What to type, and what to scan.
    address: str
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
    """This computer's IPv4 addresses, the likeliest first."""
    found = [
        (any(word in adapter.nice_name.lower() for word in _VIRTUAL), not address.is_private, str(address))
        for adapter in ifaddr.get_adapters()
        for address in (ip_address(ip.ip) for ip in adapter.ips if isinstance(ip.ip, str))
        if not (address.is_loopback or address.is_link_local)
    ]
    return [address for *__, address in sorted(found)]


@lru_cache(64)
def _qr_code(link: str) -> str:
    return segno.make(link, error="m").svg_data_uri(border=2, omitsize=True, light="#fff")


def door(request: HttpRequest, code: str) -> Door:
    bases = [settings.BASE_URL or request.build_absolute_uri("/").rstrip("/")]
    base = urlsplit(bases[0])
    reachable = not (_is_loopback(base.hostname or "") or base.hostname == "0.0.0.0")
    # The facilitator's own browser says 127.0.0.1, which a phone would take to mean itself.
    if not reachable and settings.LISTEN_HOST in ("0.0.0.0", "*") and (hosts := network_addresses()):
        bases, reachable = [f"{base.scheme}://{host}:{base.port or 80}" for host in hosts], True
    addresses = [base + reverse("join") for base in bases]
    return Door(addresses[0], _qr_code(f"{addresses[0]}?code={code}&key={scan_key(code)}"), reachable, addresses[1:])
