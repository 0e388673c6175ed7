from my_genus import genus


def test_genus(btq_conform):
    btq_conform("genus", genus)
