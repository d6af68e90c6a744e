import basket
import basket as again

again.items.append("tea")
print(basket.items)
