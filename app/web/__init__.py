"""The practice site. The server only speaks HTTP; worker processes make every page."""


def serve(host: str = "127.0.0.1", port: int = 8000) -> None:
    """Run the practice site until Ctrl-C. Its address is printed once it is ready."""
    from perno.web.server import run

    run(host, port)
