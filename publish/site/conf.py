"""Sphinx's settings for the web edition."""

from typing import Any

from publish.site import maths

project = html_title = "Batch plant scheduling"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.githubpages"]
extensions += ["publish.site.search", "publish.site.workbook"]
templates_path = ["templates"]
default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar = True

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
nb_code_prompt_show, nb_code_prompt_hide = "Show the code", "Hide the code"

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": False,
    "footer_content_items": [],
    "back_to_top_button": False,
    "navbar_persistent": [],
    "secondary_sidebar_items": [],  # The charts need the width.
}
html_context = {"default_mode": "auto"}
html_css_files: list[Any] = ["player.css", "workbook.css", "slides.css", "present.css"]
html_css_files += [("print.css", {"media": "print"})]
scripts = "player", "workbook", "slides", "typed", "verdicts", "memory", "exercises", "present"
html_js_files = [(f"{name}.js", {"defer": "defer"}) for name in scripts]
html_math_renderer = "mathml"
html_copy_source = html_use_index = html_domain_indices = False
html_show_search_summary = False  # It would fetch each page, which a browser refuses on a disk.


def setup(app: Any) -> None:
    app.add_html_math_renderer("mathml", (maths.inline, None), (maths.block, None))
