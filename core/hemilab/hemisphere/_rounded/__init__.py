"""The hemisphere with a rounded rim, by the integral equation for its surface charge."""
