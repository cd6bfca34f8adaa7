"""What is known of all prompt engines, whether or not they are translated."""
