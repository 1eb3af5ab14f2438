"""Just enough of HTTP/2 to ask for a path, and to see the frames that come back."""

import struct

DATA, HEADERS, SETTINGS = 0, 1, 4
END_STREAM, END_HEADERS = 1, 4


def frame(kind, flags=0, stream=0, payload=b""):
    return len(payload).to_bytes(3) + struct.pack("!BBI", kind, flags, stream) + payload


OPENING = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + frame(SETTINGS) + frame(SETTINGS, flags=1)


def request(method, path, headers=None):
    fields = {":method": method, ":scheme": "http", ":authority": "localhost", ":path": path} | (
        headers or {}
    )
    block = b""
    for name, value in fields.items():
        block += b"\0%c%s%c%s" % (len(name), name.lower().encode(), len(value), value.encode())
    return OPENING + frame(HEADERS, END_STREAM | END_HEADERS, stream=1, payload=block)


def content_of_answer(client):
    """Reads the answer to `request` to its end."""
    content = b""
    with client.makefile("rb") as frames:
        while True:
            length = int.from_bytes(frames.read(3))
            kind, flags, _stream = struct.unpack("!BBI", frames.read(6))
            payload = frames.read(length)
            if kind == DATA:
                content += payload
            if kind in (DATA, HEADERS) and flags & END_STREAM:
                return content
