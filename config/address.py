"""Where `serve` listens."""

import errno
import socket
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address

from widthdesk.exceptions import BadValue
from widthdesk.values.text import quoted


@dataclass(frozen=True)
class Address:
    ip: IPv4Address | IPv6Address
    port: int

    @classmethod
    def claimable(cls, host: str, port: int) -> "Address":
        """Resolves the address, and checks that it is free. Granian itself would share a busy port."""
        if not 1 <= port <= 65535:
            raise BadValue(f"--port {port} is no port. Give one from 1 to 65535.")
        try:
            found = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
        except (OSError, UnicodeError):
            raise BadValue(
                f"--host {quoted(host)} is no address. Give one like 127.0.0.1 or 0.0.0.0."
            ) from None
        ipv4 = [each for each in found if each[0] == socket.AF_INET]
        family, _, _, _, socket_address = (ipv4 or found)[0]
        ip = str(socket_address[0])
        try:
            socket.create_server((ip, port), family=family).close()
        except OSError as error:
            raise BadValue(_bind_error_message(error, host, port)) from None
        return cls(ip_address(ip), port)

    @property
    def reachable_ip(self) -> str:
        """The IP address at which this machine reaches it."""
        if not self.ip.is_unspecified:
            return str(self.ip)
        return "::1" if self.ip.version == 6 else "127.0.0.1"

    @property
    def host(self) -> str:
        return f"[{self.reachable_ip}]" if self.ip.version == 6 else self.reachable_ip

    @property
    def url(self) -> str:
        return f"http://{self.host}:{self.port}"

    def is_listening(self) -> bool:
        try:
            socket.create_connection((self.reachable_ip, self.port), timeout=1).close()
        except OSError:
            return False
        return True


def _bind_error_message(error: OSError, host: str, port: int) -> str:
    if error.errno == errno.EADDRINUSE:
        return f"Port {port} is in use on {host}. Stop what is using it, or give another with --port."
    if error.errno == errno.EACCES:
        return f"This user may not listen on port {port}. Give one above 1023 with --port."
    return f"This machine can't listen on {quoted(host)}. Give one of its own addresses with --host."
