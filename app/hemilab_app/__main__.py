"""``python -m hemilab_app`` is the ``hemilab`` command."""

from .cli import main

main()
