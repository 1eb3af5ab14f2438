"""A real IMAP server for a test: Dovecot, over TLS, with one account.

    dovecot.deliver(mail)
    site.serve(**dovecot.environment)

The `dovecot` fixture also sets the mailbox for this process, so that `poll_mailbox` can be called.
"""

import grp
import os
import pwd
import shutil
import ssl
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import quote

import pytest
from imapclient import IMAPClient

from tests.processes import Process, free_port, is_listening
from tests.support import find_program
from widthdesk.mail.account import parse_account, parse_senders

USER = "desk@firm.example"
PASSWORD = "private/word@1"
SENDERS = "exchange.example, clerk@firm.example"

_CONFIG = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = /dev/stderr
protocols = imap
listen = 127.0.0.1
ssl = required
ssl_cert = <{folder}/certificate.pem
ssl_key = <{folder}/key.pem
auth_failure_delay = 0
default_login_user = {user}
default_internal_user = {user}
default_internal_group = {group}
first_valid_uid = 1
mail_location = maildir:{folder}/mail
mail_fsync = never
passdb {{
  driver = passwd-file
  args = {folder}/passwords
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = 0
  }}
  inet_listener imaps {{
    port = {port}
  }}
}}
"""


class Dovecot:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.program = find_program("dovecot")
        self.certificate = folder / "certificate.pem"
        request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test"
        files = ["-keyout", folder / "key.pem", "-out", self.certificate]
        command = [
            find_program("openssl"),
            *request.split(),
            "-addext",
            "subjectAltName=IP:127.0.0.1",
            *files,
        ]
        subprocess.run(command, check=True, capture_output=True)
        # Dovecot won't keep mail as root.
        owner = pwd.getpwnam("nobody") if os.getuid() == 0 else pwd.getpwuid(os.getuid())
        folder.chmod(0o755)
        (folder / "mail").mkdir()
        os.chown(folder / "mail", owner.pw_uid, owner.pw_gid)
        self.set_password(PASSWORD)
        names = {"user": owner.pw_name, "group": grp.getgrgid(owner.pw_gid).gr_name}
        (folder / "dovecot.conf").write_text(_CONFIG.format(folder=folder, port=self.port, **names))

    def set_password(self, password):
        self.password = password
        (self.folder / "passwords").write_text(f"{USER}:{{PLAIN}}{password}\n")

    def url(self, folder="INBOX", password=None, host="127.0.0.1", port=None):
        login = f"{quote(USER, safe='')}:{quote(password or self.password, safe='')}"
        return f"imaps://{login}@{host}:{port or self.port}/{quote(folder)}"

    @property
    def environment(self):
        """The settings of a process that reads this mailbox."""
        return {
            "WIDTHDESK_MAILBOX": self.url(),
            "WIDTHDESK_MAILBOX_SENDERS": SENDERS,
            "SSL_CERT_FILE": str(self.certificate),
        }

    def start(self):
        command = [self.program, "-F", "-c", str(self.folder / "dovecot.conf")]
        self.process = Process(command, {}, self.folder / "log")
        self.process.wait_until(lambda: is_listening(self.port))

    def stop(self):
        self.process.stop()

    def client(self):
        """A connection such as a person's mail program has."""
        context = ssl.create_default_context(cafile=self.certificate)
        client = IMAPClient("127.0.0.1", self.port, ssl_context=context, timeout=60)
        client.plain_login(USER, self.password)
        return client

    def deliver(self, *mails, folder="INBOX"):
        """Adds mails, each as bytes or as a message."""
        with self.client() as client:
            for mail in mails:
                client.append(folder, bytes(mail))

    def flags(self):
        """The flags of each mail in the inbox, by its UID."""
        with self.client() as client:
            client.select_folder("INBOX", readonly=True)
            return client.get_flags(client.search("ALL"))


@pytest.fixture
def dovecot(settings, monkeypatch):
    # Not in pytest's own folder, which only its owner may enter, and whose path is too long for a socket.
    folder = Path(tempfile.mkdtemp(prefix="imap-"))
    try:
        server = Dovecot(folder)
        server.start()
        settings.WIDTHDESK_MAILBOX = parse_account(server.url())
        settings.WIDTHDESK_MAILBOX_SENDERS = parse_senders(SENDERS)
        monkeypatch.setenv("SSL_CERT_FILE", str(server.certificate))
        yield server
        server.stop()
        # pytest shows this only if the test failed.
        print(f"--- dovecot\n{server.process.output[-3000:]}")
    finally:
        shutil.rmtree(folder)
