from dxf_bridge.drawing.text import mtext_words, text_words


def test_formatting_does_not_change_a_number():
    assert mtext_words(r"MISFIT=1{\S1/2;} in\PA=5 mm{\H0.7x;\S2^ ;}\PE=2 N/mm^2 I=1 cm^ 4").lines == [
        "MISFIT=1 1/2 in",
        "A=5 mm^2",
        "E=2 N/mm^2 I=1 cm^4",
    ]
    assert text_words(r"%%uDT=30%%dC A=5 mm\U+00B2 E=2 N/mm^2").lines == ["DT=30°C A=5 mm² E=2 N/mm^2"]
