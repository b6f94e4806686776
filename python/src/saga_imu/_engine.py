"""The Java process. Requests and replies are a line of JSON, followed by as many bytes as it says."""

import atexit
import contextlib
import itertools
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import traceback
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import IO, cast

PROTOCOL = 1
BAD_INPUT = 2
JARS = Path(__file__).parent / "lib"


class SagaError(RuntimeError):
    """Saga could not do what was asked. The message says why, and what to do."""


class BadInputError(SagaError, ValueError):
    """A file, an array or a setting cannot be used."""


class SagaWarning(UserWarning):
    """Something about the data or the model that may spoil the result."""


def _launcher() -> list[str]:
    if named := os.environ.get("SAGA"):
        return [named]
    if not JARS.is_dir():
        raise SagaError("This copy of saga_imu has no jars. Install its wheel, or set SAGA to a saga launcher.")
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home) / "bin") if home else None)
    if java is None:
        raise SagaError("Java was not found. Install Java 17 or later, or set JAVA_HOME.")
    own = os.environ.get("JAVA_OPTS", "").split()
    # Two garbage collectors would stop the JVM, so Saga's gives way to the user's.
    if any(option.startswith("-XX:+Use") and option.endswith("GC") for option in own):
        own.insert(0, "-XX:-UseSerialGC")
    return [java, f"@{JARS / 'jvm.options'}", *own, "-cp", str(JARS / "*"), "org.sagaimu.Saga"]


def _callers_level() -> int:
    """The stack level of the first frame outside this package, so that a warning names the user's line."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe(1)))
    return 1 + len(list(itertools.takewhile(lambda frame: frame.f_globals.get("__package__") == __package__, frames)))


class Engine:
    """One Java process, and a folder for the files that only it and this package see."""

    def __init__(self) -> None:
        command = [*_launcher(), "serve"]
        self.owner, self.directory = os.getpid(), os.getcwd()
        self.folder = Path(tempfile.mkdtemp(prefix="saga-"))
        self._lock = threading.Lock()
        # Under an ASCII locale, Java cannot open files with other names.
        environment = {**os.environ, "LC_ALL": "C.UTF-8"} if sys.platform == "linux" else None
        try:
            with (self.folder / "log").open("wb") as log:
                # In a session of its own, a notebook's interrupt does not reach an idle engine.
                self.process = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=environment, start_new_session=True
                )
        except OSError as fault:
            shutil.rmtree(self.folder)
            raise SagaError(f"{command[0]} could not be started ({fault.strerror}). Check SAGA and JAVA_HOME.") from None
        self._requests, self._replies = cast(IO[bytes], self.process.stdin), cast(IO[bytes], self.process.stdout)
        atexit.register(self.close)

    def ask(self, request: Mapping[str, object], payload: bytes = b"", *, verbose: bool) -> bytes:
        """Returns the reply's bytes. Progress goes to standard error if `verbose`, and warnings become Python's."""
        with self._lock:
            try:
                header = json.dumps({**request, "protocol": PROTOCOL, "bytes": len(payload)})
                with contextlib.suppress(BrokenPipeError):
                    self._requests.write(header.encode() + b"\n" + payload)
                    self._requests.flush()
                code, result, lines = self._receive(verbose)
            except BaseException:
                # The rest of an interrupted reply would be taken for the next one.
                self.close()
                raise
        for line in lines:
            if line.startswith("Warning: "):
                warnings.warn(line.removeprefix("Warning: "), SagaWarning, stacklevel=_callers_level())
        if code:
            message = next((line for line in reversed(lines) if line.startswith("saga: ")), "Saga failed.")
            raise (BadInputError if code == BAD_INPUT else SagaError)(message.removeprefix("saga: "))
        return result

    def _receive(self, verbose: bool) -> tuple[int, bytes, list[str]]:
        lines: list[str] = []
        for header in self._replies:
            # The JVM's own notes may come on standard output too.
            if header.startswith(b"{"):
                reply = json.loads(header)
                content = self._replies.read(reply["bytes"])
                if "exit" in reply:
                    return reply["exit"], content, lines
                lines.append(content.decode().rstrip())
                if verbose and not lines[-1].startswith(("Warning: ", "saga: ")):
                    print(lines[-1], file=sys.stderr, flush=True)
        log = (self.folder / "log").read_text(errors="replace").strip()
        said = "\n".join([log, *lines[-1:]])[-1000:]
        raise SagaError(f"Saga's Java process has ended. It needs Java 17 or later, and enough memory. It said: {said}")

    def close(self) -> None:
        if self.owner == os.getpid():
            atexit.unregister(self.close)
            self.process.kill()
            self.process.wait()
            for pipe in (self._requests, self._replies):
                with contextlib.suppress(OSError):
                    pipe.close()
            shutil.rmtree(self.folder, ignore_errors=True)


_running: Engine | None = None
_starting = threading.Lock()


def engine() -> Engine:
    """This process's engine, which is started again if it has ended, or if relative paths have come to mean other files."""
    global _running
    with _starting:
        if _running is not None and (_running.process.poll() is not None or _running.directory != os.getcwd()):
            _running.close()
            _running = None
        _running = _running or Engine()
        return _running


def _forget_after_fork() -> None:
    """A child starts its own engine. Its copy of the pipe would keep the parent's alive."""
    global _running, _starting
    if _running is not None:
        with open(os.devnull, "r+b") as nothing:
            for pipe in (_running.process.stdin, _running.process.stdout):
                if pipe is not None and not pipe.closed:
                    os.dup2(nothing.fileno(), pipe.fileno())
    _running, _starting = None, threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_after_fork)


def setting_text(value: object) -> str:
    """A value as `--set` takes it."""
    if isinstance(value, os.PathLike):
        return str(Path(value).absolute())
    return json.dumps(value) if isinstance(value, (bool, list, tuple)) else str(value)
