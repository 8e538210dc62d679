import queue
from typing import ClassVar

import jupyter_kernel_test
import pytest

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
    code_history_pattern = "6 ? *"
    supported_history_operations = ("tail", "range", "search")


def test_a_message_with_a_bad_signature_is_dropped(kernel):
    client = kernel.client
    kernel.run("x := 1")
    key, client.session.key = client.session.key, b"another"
    client.execute("x = 2")
    client.session.key = key
    with pytest.raises(queue.Empty):
        client.get_shell_msg(timeout=0.3)
    assert kernel.run("x") == "1"


def test_no_output_is_lost_or_reordered(kernel):
    code = 'import "fmt"\nfor i := 0; i < 20000; i++ { fmt.Println(i, "é"); if i%10 == 9 { Display("shown") } }'
    _, heard = kernel.execute(code)
    text = "".join(c.get("text", "shown\n") for c in heard)
    assert text == "".join(f"{i} é\n" + "shown\n" * (i % 10 == 9) for i in range(20000))


def test_an_interrupt_aborts_the_queue_and_keeps_the_state(kernel):
    manager, client = kernel.manager, kernel.client
    kernel.run("x := 5")
    client.execute("println(); for {}")
    client.execute("x = 6")
    while client.get_iopub_msg(timeout=60)["msg_type"] != "stream":
        pass
    manager.interrupt_kernel()
    assert [client.get_shell_msg(timeout=10)["content"]["status"] for _ in range(2)] == ["error", "aborted"]
    assert kernel.run("x") == "5"


def test_a_restart_forgets(kernel):
    manager, client = kernel.manager, kernel.client
    kernel.run("x := 5")
    manager.restart_kernel()
    client.wait_for_ready(timeout=20)
    assert kernel.run("x") == "error: line 1: undefined: x"


def test_special_lines(kernel, tmp_path):
    _, heard = kernel.execute(f"%cd {tmp_path}\n$pwd\n%help")
    assert "".join(c["text"] for c in heard).startswith(f"{tmp_path}\nCells are Go.")


def test_the_solvers_values_render_with_labels_as_text(kernel):
    code = """import ("strings"; "mincover/core"; "mincover/core/format")
        g, _ := format.Read(ctx, strings.NewReader("<i> b"), "g", format.Options{})
        r, _ := core.Solve(ctx, g, core.Options{})
        Display(g); Display(r); Display(display.Convergence(r))
        display.Draw(g, r.Vertices)"""
    reply, (graph, result, *plots) = kernel.execute(code)
    assert reply["status"] == "ok"
    assert "&lt;i&gt;" in graph["data"]["text/html"] and "optimal" in result["data"]["text/html"]
    assert ["image/png" in plot["data"] for plot in plots] == [True, True]


def test_user_expressions_are_answered_one_by_one(kernel):
    asked = {"sum": "n + 1", "wrong": "missing", "statement": "n = 0"}
    answers = kernel.execute("n := 4", user_expressions=asked)[0]["user_expressions"]
    assert answers["sum"] == {"status": "ok", "data": {"text/plain": "5"}, "metadata": {}}
    assert answers["wrong"]["status"] == "error" and "undefined: missing" in answers["wrong"]["evalue"]
    assert "not an expression" in answers["statement"]["evalue"]


def test_history(fresh):
    fresh.run("// a", "1 + 1", "// a", "// b\n// c")
    fresh.execute("// unheard", store_history=False)

    def lines(**request):
        return [line for _, line, _ in fresh.ask("history", **request)["history"]]

    assert lines(hist_access_type="tail", n=2) == [3, 4]
    assert lines(hist_access_type="range", session=0, start=2, stop=4) == [2, 3]
    assert lines(hist_access_type="range", session=0, start=3) == [3, 4]
    assert lines(hist_access_type="range", session=-1, start=1) == []
    assert lines(hist_access_type="search", pattern="// ?") == [1, 3]
    assert lines(hist_access_type="search", pattern="//*", unique=True) == [3, 4]
    with_output = fresh.ask("history", hist_access_type="range", start=1, stop=3, output=True)["history"]
    assert [entry for _, _, entry in with_output] == [["// a", None], ["1 + 1", "2"]]
