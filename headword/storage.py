"""Where uploads, exports, fonts and models are kept."""

import logging

from django.core.files.storage import FileSystemStorage

log = logging.getLogger(__name__)

ERROR_SHARING_VIOLATION = 32


class Storage(FileSystemStorage):
    def delete(self, name: str) -> None:
        """Windows cannot delete a file that is open, as a model is while a web process loads it.

        Nothing names the file any more, so the work that replaced it stands, and a later clearing takes the file.
        """
        try:
            super().delete(name)
        except PermissionError as error:
            if getattr(error, "winerror", None) != ERROR_SHARING_VIOLATION:
                raise
            log.info("%s is in use, and stays for now.", name)
