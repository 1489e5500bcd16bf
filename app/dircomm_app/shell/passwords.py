"""Who may log in: everyone who knows one password, or the users in a file."""

import difflib
import hmac
import json
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from dircomm_core.errors import InputError

Lookup = Callable[[str], str | None]  # a name's password, or None for an unknown name
VARIABLE = "DIRCOMM_PASSWORD"
_FILE_ENDINGS = {
    *("cfg", "conf", "csv", "dat", "db", "env", "htpasswd", "ini", "js", "list", "passwd"),
    *("pw", "pwd", "toml", "tsv", "txt", "xml", "yaml", "yml"),
}
_PATH = re.compile(r"(\.{0,2}|~\w*|[A-Za-z]:|\$\w+|%\w+%)[/\\].*|[\w .-]+([/\\][\w .-]*)+", re.S)


@dataclass(frozen=True)
class SharedPassword:
    """Any name is accepted, so a name proves nothing."""

    password: str

    def lookup(self) -> Lookup:
        return lambda _: self.password


@dataclass(frozen=True)
class UsersFile:
    """Read at each check, so that a change takes effect at once."""

    path: Path

    def lookup(self) -> Lookup:
        return self.read().get

    def read(self) -> dict[str, str]:
        try:
            users = json.loads(self.path.read_bytes())
        except OSError as error:
            message = f"Cannot read the users' file {self.path}: {error.strerror}."
            raise InputError(message) from error
        except (ValueError, RecursionError) as error:
            raise InputError(f"The users' file {self.path} is not JSON: {error}.") from error
        if not isinstance(users, dict) or not users:
            raise InputError(
                f'The users\' file {self.path} names no user. It must hold {{"user": "password"}}.'
            )
        for name, password in users.items():
            if not name or not isinstance(password, str) or not password.strip():
                raise InputError(
                    f"In {self.path}, the user {name!r} needs a name, and a password in quotes."
                )
            if name != name.strip():  # the form drops those, as phones add them
                raise InputError(f"In {self.path}, the name {name!r} has a space at one end.")
        return users


Passwords = SharedPassword | UsersFile


def passwords_from(flag: str | None) -> Passwords | None:
    """What `--login` or else the environment asks for. A doubtful value is refused."""
    if flag is None:
        password = os.environ.get(VARIABLE)
        if password is not None and not password.strip():
            raise InputError(f"{VARIABLE} is empty. Give a password, or unset it for no login.")
        return None if password is None else SharedPassword(password)
    if not flag.strip():
        raise InputError("--login is empty. Give a password or a users' file.")
    path = os.path.expanduser(flag)
    if os.path.lexists(path):
        users = UsersFile(Path(path).absolute())
        users.read()
        return users
    if _looks_like_a_file(flag.strip()):
        raise InputError(
            f"--login {flag} looks like a file's name, but there is no such file. "
            f"If it is the password, give it in the environment variable {VARIABLE}."
        )
    return SharedPassword(flag)


def same_password(first: str, second: str) -> bool:
    return hmac.compare_digest(*(each.encode(errors="surrogatepass") for each in (first, second)))


def _looks_like_a_file(text: str) -> bool:
    endings = text.lower().split(".")[1:]
    if not endings:
        return _PATH.fullmatch(text) is not None
    is_json = difflib.get_close_matches("json", endings, cutoff=0.75)  # with a slip of the finger
    return bool(is_json or endings[-1] in _FILE_ENDINGS or _PATH.fullmatch(text))
