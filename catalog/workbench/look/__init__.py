"""What customers see beside the choices: pictures, translations, and the shop's name and colours."""
