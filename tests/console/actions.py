"""What a person does in the console."""

MARKUP = "<marquee>PO-7</marquee>"
FOCUSED = """() => {
  const own = document.activeElement;
  return own === document.body ? "" : own.ariaLabel ?? (own.labels?.[0] ?? own).innerText;
}"""


def sign_in(page, server, key):
    """By keyboard alone."""
    page.context.clear_cookies()
    page.goto(server.address)
    page.locator("[name=key]").focus()
    page.keyboard.type(key)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def go(page, name):
    follow(page, name, page.locator("header"))


def follow(page, name, within=None):
    with page.expect_navigation():
        (within or page.locator("main")).get_by_role("link", name=name).first.click()


def tab_to(page, name):
    """By keyboard alone, from wherever the focus is."""
    for _ in range(200):
        page.keyboard.press("Tab")
        said = page.evaluate(FOCUSED)
        if said.strip().startswith(name):
            return
    raise AssertionError(f"Tab never reaches {name!r}")


def enter(page, name):
    tab_to(page, name)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).first.click()


def fill(page, button, **values):
    form = page.locator("form", has=page.get_by_role("button", name=button))
    for name, value in values.items():
        field = form.first.locator(f"[name='{name}']")
        is_choice = field.evaluate("field => field.tagName") == "SELECT"
        (field.select_option if is_choice else field.fill)(str(value))
    press(page, button)


def download(page, name):
    with page.expect_download() as event:
        page.get_by_role("link", name=name).click()
    return event.value.path().read_bytes()


def upload(page, name, content):
    page.get_by_label("Files").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )
    press(page, "Import")
