import contextlib

import pytest
from jupyter_client.manager import start_new_kernel


class Kernel:
    """A running Go kernel."""

    def __init__(self, manager, client):
        self.manager, self.client = manager, client

    def execute(self, code, **options):
        """The reply, and the content of each output."""
        heard = []
        reply = self.client.execute_interactive(code, output_hook=heard.append, timeout=120, **options)
        return reply["content"], [m["content"] for m in heard if m["msg_type"] not in ("status", "execute_input")]

    def run(self, *cells):
        """All that the last cell shows, as text."""
        for cell in cells:
            _, outputs = self.execute(cell)
        return "".join(map(as_text, outputs))

    def ask(self, kind, *args, **options):
        """The reply to another request, such as "complete"."""
        return getattr(self.client, kind)(*args, **options, reply=True, timeout=120)["content"]


def as_text(output):
    if "evalue" in output:
        return "error: " + output["evalue"]
    return output["data"]["text/plain"] if "data" in output else output["text"]


@pytest.fixture(scope="session")
def start_kernel(jupyter):
    @contextlib.contextmanager
    def start(**options):
        manager, client = start_new_kernel(kernel_name="mincover", **options)
        try:
            yield Kernel(manager, client)
        finally:
            client.stop_channels()
            manager.shutdown_kernel()

    return start


@pytest.fixture
def fresh(start_kernel):
    with start_kernel() as started:
        yield started


@pytest.fixture(scope="module")
def kernel(start_kernel):
    """One kernel for a file of tests, so each also runs among what the others have declared."""
    with start_kernel() as started:
        yield started
