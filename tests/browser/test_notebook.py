"""The example notebook, in a real kernel."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

from tests.browser.actions import box

NOTEBOOK = Path(__file__).parents[2] / "examples" / "silver.ipynb"


def test_the_notebook_runs_and_its_page_works_in_a_frame(browser, tmp_path):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    client = NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}})
    with client.setup_kernel():
        for index, cell in enumerate(notebook.cells):
            client.execute_cell(cell, index)
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        assert any("The peak is at 3.16 eV" in output.get("text", "") for output in outputs)
        page = browser.new_page()
        page.set_content(outputs[-1].data["text/html"])
        frame = page.frame_locator("iframe")
        expect(box(frame, "Frequency")).to_have_value("3.16")
        expect(frame.locator(".summary")).to_contain_text("92.1588")
        page.close()
