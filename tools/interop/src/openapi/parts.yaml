Colour:
  type: object
  required: [r, g]
  properties:
    r: { type: integer }
    g: { type: integer }
Tree:
  type: object
  required: [name]
  properties:
    name: { type: string }
    kids: { type: array, items: { $ref: "#/Tree" } }
