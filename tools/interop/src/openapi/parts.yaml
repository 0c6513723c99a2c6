Colour:
  type: object
  required: [R, G]
  properties:
    R: { type: integer }
    G: { type: integer }
Tree:
  type: object
  required: [name]
  properties:
    name: { type: string }
    kids: { type: array, items: { $ref: "#/Tree" } }
