"""Reading a zstd stream, with errors like those of Python's other compressions."""

import sys
from typing import IO

from widthdesk.tablefiles.table import TableError, size_text

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    import backports.zstd as zstd

# A frame states how much memory it needs. This is what `zstd --ultra -22` and `zstd --long` ask for.
_MAX_WINDOW_LOG = 27


class ZstdStream(zstd.ZstdFile):
    """The frames of a file, one after another. It never holds more than the largest window allowed."""

    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file, options={zstd.DecompressionParameter.window_log_max: _MAX_WINDOW_LOG})

    def read(self, size: int | None = -1) -> bytes:
        try:
            return super().read(size)
        except zstd.ZstdError as error:
            if "too much memory" not in str(error):
                raise OSError(error) from error
            raise TableError(
                f"The file was packed with a window over the limit of {size_text(2**_MAX_WINDOW_LOG)}. "
                "Unpack it, or pack it again without zstd's long mode."
            ) from error
