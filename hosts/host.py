"""The host of Python modules: python3 host.py REQUEST_FILE REPLY_FILE

src/run/host/protocol.ts says how it is spoken to, and docs/own-code.md what a module sees. It needs only the standard library.
"""

import functools
import importlib.machinery
import importlib.util
import inspect
import os
import platform
import random
import sys
import time
import traceback
import types
import warnings

sys.dont_write_bytecode = True

# It is loaded without a place among the modules, where it would hide a user's own values.py.
spec = importlib.util.spec_from_file_location("survstrata_values", os.path.join(os.path.dirname(__file__), "values.py"))
values = importlib.util.module_from_spec(spec)
spec.loader.exec_module(values)
Mistake, numpy = values.Mistake, values.numpy

MODULE_NAME = "survstrata_module"

# A pool's new process finds the module's functions by importing it under that name, which leads to this.
STAND_IN = """__file__ = {!a}
with open(__file__, "rb") as _source:
    exec(compile(_source.read(), __file__, "exec"))
"""


def set_seed(seed):
    random.seed(seed)
    if numpy:
        numpy.random.seed(seed)


def next_draws():
    return random.random(), numpy and numpy.random.random()


class Module:
    """The user's file, which is run anew for each call, together with the files beside it that it imports."""

    def __init__(self, file, scratch):
        self.file = file
        self.folder = os.path.dirname(file)
        self.code = None
        self.may_draw = True
        self.helpers = set()
        self.module_count = 0
        with open(os.path.join(scratch, MODULE_NAME + ".py"), "w") as stand_in:
            stand_in.write(STAND_IN.format(file))
        sys.path[:] = [self.folder, *(path for path in sys.path if path != os.path.dirname(__file__)), scratch]
        self.compile_helpers_once()

    def compile_helpers_once(self):
        loader = importlib.machinery.SourceFileLoader
        get_code = loader.get_code
        cached = functools.lru_cache(maxsize=None)(get_code)
        loader.get_code = lambda of, name: (cached if os.path.dirname(of.path) == self.folder else get_code)(of, name)

    def forget_helpers(self):
        for name in self.helpers:
            sys.modules.pop(name, None)
        # Looking through all the modules for further helpers is slow, so it waits until their number has changed.
        if len(sys.modules) == self.module_count:
            return
        for name, module in list(sys.modules.items()):
            path = source_of(module)
            if name not in ("__main__", MODULE_NAME) and path.endswith(".py") and os.path.dirname(path) == self.folder:
                self.helpers.add(name)
                del sys.modules[name]
        self.module_count = len(sys.modules)

    def load(self):
        self.forget_helpers()
        if self.code is None:
            with open(self.file, "rb") as source:
                self.code = compile(source.read(), self.file, "exec")
        module = sys.modules[MODULE_NAME] = types.ModuleType(MODULE_NAME)
        module.__file__ = self.file

        # What the module draws as it loads is the same for every call. Once it is seen to draw nothing, it needs no seed.
        if self.may_draw:
            set_seed(0)
        exec(self.code, vars(module))
        if self.may_draw:
            after_loading = next_draws()
            set_seed(0)
            self.may_draw = after_loading != next_draws()
        return module


def source_of(module):
    # Asking a lazy module for an attribute would load it.
    try:
        return object.__getattribute__(module, "__dict__").get("__file__") or ""
    except AttributeError:
        return ""


def find_function(module, name, role):
    """The function that the study names, or else the one named after the role, or else the only one."""
    found = getattr(module, name or role, None)
    if callable(found):
        return found
    own = [key for key, item in vars(module).items() if inspect.isfunction(item) and item.__module__ == MODULE_NAME]
    if name is None and len(own) == 1:
        return getattr(module, own[0])
    raise Mistake(f'It must define a function named "{name or role}". It defines {", ".join(own) or "none"}.')


def argument_count(function):
    """How many arguments the function takes by position, or None if it takes any number."""
    kinds = [parameter.kind for parameter in inspect.signature(function).parameters.values()]
    if inspect.Parameter.VAR_POSITIONAL in kinds:
        return None
    return sum(kind <= inspect.Parameter.POSITIONAL_OR_KEYWORD for kind in kinds)


def run(module, request, call, reply):
    """Makes one call, and gives the bytes of its value. The rest goes into `reply`."""
    loaded = module.load()
    function = find_function(loaded, request.get("name"), request["role"])
    if "count" not in request:
        request["count"] = argument_count(function)

    # A package warns only the first time that it is loaded, so warnings count from here.
    with warnings.catch_warnings(record=True) as caught:
        try:
            set_seed(call["seed"])
            started = time.perf_counter()
            value = function(*call["arguments"][: request["count"]])
            reply["seconds"] = time.perf_counter() - started
            out = bytearray()
            values.write(out, values.as_meant(value, request["role"], call["arguments"]))
            return out
        finally:
            if caught:
                reply["warnings"] = [f"{warning.category.__name__}: {warning.message}" for warning in caught]


def describe(error, file):
    """An error's message, and the innermost place in its traceback that is in the user's own files."""
    if isinstance(error, Mistake):
        return {"message": str(error)}
    if isinstance(error, SyntaxError) and os.path.isfile(error.filename or ""):
        return {"message": f"{type(error).__name__}: {error.msg}", "file": error.filename, "line": error.lineno}

    described = {"message": f"{type(error).__name__}: {error}"}
    for frame in traceback.extract_tb(error.__traceback__):
        beside = frame.filename.startswith(os.path.dirname(file) + os.sep) and "-packages" not in frame.filename
        if frame.filename == file or (beside and os.path.dirname(frame.filename) != os.path.dirname(__file__)):
            described.update(file=frame.filename, line=frame.lineno)
    return described


def new_packages(seen):
    """The versions of the installed packages that were imported since the last time."""
    versions = {}
    for name in [name for name in list(sys.modules) if "." not in name and name not in seen]:
        seen.add(name)
        module = sys.modules[name]
        if name.startswith("_") or "-packages" not in source_of(module):
            continue
        version = vars(module).get("__version__") or installed_version(name)
        if version:
            versions[name] = str(version)
    return versions


def installed_version(name):
    from importlib import metadata

    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


class Host:
    def __init__(self, request_file, reply_file):
        self.request_file = request_file
        self.reply_file = reply_file
        self.module = None
        self.folder = os.getcwd()
        self.streams = sys.stdout, sys.stderr
        self.numpy_errors = numpy.geterr() if numpy else None
        self.seen = set()
        self.module_count = 0

    def answer(self, request, call):
        """The bytes of one call's reply: its value, and then all the rest."""
        reply = {}
        try:
            value = run(self.module, request, call, reply)
        except (Exception, SystemExit) as error:
            value = b"0"
            reply["error"] = describe(error, request["file"])
        if len(sys.modules) != self.module_count:
            reply.update(runtime=f"Python {platform.python_version()}", packages=new_packages(self.seen))
            self.module_count = len(sys.modules)

        # Undo what the call may have changed.
        os.chdir(self.folder)
        sys.stdout, sys.stderr = self.streams
        if numpy and numpy.geterr() != self.numpy_errors:
            numpy.seterr(**self.numpy_errors)
        for stream in self.streams:
            if not stream.closed:
                stream.flush()

        out = bytearray(value)
        values.write(out, reply)
        return values.COUNT.pack(len(out)) + out

    def answer_batch(self):
        with open(self.request_file, "rb") as source:
            request = values.Reader(source.read()).value()
        self.module = self.module or Module(request["file"], os.path.dirname(self.reply_file))
        deadline = time.monotonic() + request["patience"]
        with open(self.reply_file, "ab") as replies:
            for call in request["calls"]:
                replies.write(self.answer(request, call))
                replies.flush()
                if time.monotonic() > deadline:
                    break


def serve(request_file, reply_file):
    # The host keeps private copies of its input and output. The module finds its own input empty.
    requests = os.fdopen(os.dup(0))
    markers = os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.argv = sys.argv[:1]

    host = Host(request_file, reply_file)
    for marker in iter(requests.readline, ""):
        host.answer_batch()
        os.write(markers, marker.strip().encode())


if __name__ == "__main__":
    serve(*sys.argv[1:])
