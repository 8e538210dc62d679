import queue
import time
from typing import ClassVar

import jupyter_kernel_test
import pytest
from jupyter_client.manager import start_new_kernel

pytestmark = pytest.mark.usefixtures("jupyter")


class TestStandard(jupyter_kernel_test.KernelTests):
    kernel_name, language_name, file_extension = "mincover", "go", ".go"
    code_hello_world = 'import "fmt"\nfmt.Println("hello, world")'
    code_stderr = 'import ("fmt"; "os")\nfmt.Fprintln(os.Stderr, "oops")'
    code_generate_error = 'panic("boom")'
    code_inspect_sample = "display.HTML"
    completion_samples: ClassVar = [{"text": "display.HT", "matches": {"HTML"}}]
    complete_code_samples: ClassVar = ["1", "x := 1", "func f() {\n}", "%help"]
    incomplete_code_samples: ClassVar = ["func f() {", "x := `a", "x := 1 +"]
    invalid_code_samples: ClassVar = ["x := )", "7q 7"]
    code_execute_result: ClassVar = [{"code": "6 * 7", "result": "42"}]
    code_display_data: ClassVar = [{"code": 'Display(display.HTML("<b>x</b>"))', "mime": "text/html"}]


@pytest.fixture
def kernel():
    manager, client = start_new_kernel(kernel_name="mincover")
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel()


def outputs(client, code):
    """The reply's status, and the content of each output."""
    heard = []
    reply = client.execute_interactive(code, output_hook=heard.append, timeout=30)
    kept = [m["content"] for m in heard if m["msg_type"] not in ("status", "execute_input")]
    return reply["content"]["status"], kept


def test_a_message_with_a_bad_signature_is_dropped(kernel):
    _, client = kernel
    outputs(client, "x := 1")
    key, client.session.key = client.session.key, b"another"
    client.execute("x = 2")
    client.session.key = key
    with pytest.raises(queue.Empty):
        client.get_shell_msg(timeout=0.3)
    assert outputs(client, "x")[1][0]["data"]["text/plain"] == "1"


def test_no_output_is_lost_or_reordered(kernel):
    code = 'import "fmt"\nfor i := 0; i < 20000; i++ { fmt.Println(i, "é"); if i%10 == 9 { Display("shown") } }'
    _, heard = outputs(kernel[1], code)
    text = "".join(c.get("text", "shown\n") for c in heard)
    assert text == "".join(f"{i} é\n" + "shown\n" * (i % 10 == 9) for i in range(20000))


def test_an_interrupt_aborts_the_queue_and_keeps_the_state(kernel):
    manager, client = kernel
    outputs(client, "x := 5")
    client.execute("for {}")
    client.execute("x = 6")
    time.sleep(0.3)
    manager.interrupt_kernel()
    assert [client.get_shell_msg(timeout=10)["content"]["status"] for _ in range(2)] == ["error", "aborted"]
    assert outputs(client, "x")[1][0]["data"]["text/plain"] == "5"


def test_a_restart_forgets(kernel):
    manager, client = kernel
    outputs(client, "x := 5")
    manager.restart_kernel()
    client.wait_for_ready(timeout=20)
    assert outputs(client, "x")[0] == "error"


def test_special_lines(kernel, tmp_path):
    _, heard = outputs(kernel[1], f"%cd {tmp_path}\n$pwd\n%help")
    assert "".join(c["text"] for c in heard).startswith(f"{tmp_path}\nCells are Go.")


def test_the_solvers_values_render_with_labels_as_text(kernel):
    code = """import ("strings"; "mincover/core"; "mincover/core/format")
        g, _ := format.Read(ctx, strings.NewReader("<i> b"), "g", format.Options{})
        r, _ := core.Solve(ctx, g, core.Options{})
        Display(g); Display(r); Display(display.Convergence(r))
        display.Draw(g, r.Vertices)"""
    status, (graph, result, *plots) = outputs(kernel[1], code)
    assert status == "ok" and "&lt;i&gt;" in graph["data"]["text/html"] and "optimal" in result["data"]["text/html"]
    assert ["image/png" in plot["data"] for plot in plots] == [True, True]
