"""What is known of a place with no network, and the services that have its weather and prices."""
