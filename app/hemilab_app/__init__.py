"""The hemilab dashboard and command. All physics lives in the ``hemilab`` package."""
