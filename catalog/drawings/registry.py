"""The drawings, by the word that the Model sheet's Drawing holds."""

from catalog.drawings import t_shirt
from catalog.drawings.drawing import Drawing

DRAWINGS = {
    "t-shirt": Drawing("T-shirt", "drawings/t-shirt.html", t_shirt.draw),
}
