"""Rewrite whatever is stale."""

from spec.tools.equations import ROOT
from spec.tools.pages import generated_files

for path, produce in generated_files().items():
    text = produce()
    if not path.exists() or path.read_text("utf-8") != text:
        path.write_text(text, "utf-8", newline="\n")
        print(f"refreshed {path.relative_to(ROOT)}")
