"""What a person does in the console."""

MARKUP = "<marquee>PO-7</marquee>"


def sign_in(page, server, key):
    """By keyboard alone."""
    page.goto(server.address)
    page.get_by_label("Key").focus()
    page.keyboard.type(key)
    page.keyboard.press("Enter")


def go(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).click()
    page.wait_for_load_state()


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name).first.click()


def fill(page, button, **values):
    form = page.locator("form", has=page.get_by_role("button", name=button))
    for name, value in values.items():
        form.locator(f"[name={name}]").fill(str(value))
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
