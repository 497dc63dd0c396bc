"""Find the episodes in which a windpump left its usual curve, and weigh what could explain each."""
