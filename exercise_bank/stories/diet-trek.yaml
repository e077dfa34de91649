variables: x1, x2, x3 >= 0
numbers:
  price: [1..2, 5..8, 2..3]
  protein: [8..11, 30..36, 18..22]
  fibre: [3..5, 0, 9..12]
  fat: [5..9, 3..6, 45..52]
  least_protein: 70..99
  least_fibre: 18..32
  most_fat: 65..99
  most_weight: 5..7
objective: min {{ total(price) }}
requirements:
  protein: '{{ total(protein) }} >= {{ least_protein }}'
  fibre: '{{ total(fibre) }} >= {{ least_fibre }}'
  fat: '{{ total(fat) }} <= {{ most_fat }}'
  weight: x1 + x2 + x3 <= {{ most_weight }}
en:
  story: |
    A mountain guide makes up the daily food pack for a trek from crackers, dried beef and almonds,
    all sold loose in any amount. The table is for one hectogram (100 g) of each food.

    | | Crackers | Dried beef | Almonds
    | Price (euros) | {{ price }}
    | Protein (g) | {{ protein }}
    | Fibre (g) | {{ fibre }}
    | Fat (g) | {{ fat }}

    A pack must provide at least {{ least_protein }} g of protein and at least {{ least_fibre }} g
    of fibre, with no more than {{ most_fat }} g of fat. It may weigh at most {{ most_weight }}
    hectograms. The guide wants to spend as little as possible.

    Let $x1$, $x2$ and $x3$ be the hectograms of crackers, dried beef and almonds in a pack.
  objective: Cost of a pack
  protein: Protein needed
  fibre: Fibre needed
  fat: Limit on fat
  weight: Weight of a pack
it:
  story: |
    Una guida alpina prepara la razione giornaliera per un trekking con gallette, carne secca e
    mandorle, vendute sfuse in qualsiasi quantità, anche frazionaria. La tabella si riferisce a un
    etto (100 g) di ciascun alimento.

    | | Gallette | Carne secca | Mandorle
    | Prezzo (euro) | {{ price }}
    | Proteine (g) | {{ protein }}
    | Fibre (g) | {{ fibre }}
    | Grassi (g) | {{ fat }}

    Una razione deve fornire almeno {{ least_protein }} g di proteine e almeno {{ least_fibre }} g
    di fibre, con non più di {{ most_fat }} g di grassi, e può pesare al massimo {{ most_weight }}
    etti. La guida vuole spendere il meno possibile.

    Siano $x1$, $x2$ e $x3$ gli etti di gallette, carne secca e mandorle in una razione.
  objective: Costo di una razione
  protein: Fabbisogno di proteine
  fibre: Fabbisogno di fibre
  fat: Limite sui grassi
  weight: Peso di una razione
