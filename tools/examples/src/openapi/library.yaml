openapi: 3.1.0
info: { title: Library, version: "1" }
security: [{ key: [] }]
paths:
  /books:
    get:
      operationId: listBooks
      responses:
        "200":
          description: A page of books, with a Link to the next
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Book" } }
    post:
      operationId: addBook
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Book" }
      responses:
        "201":
          description: The book
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Book" }
components:
  securitySchemes:
    key: { type: apiKey, in: header, name: X-Key }
  schemas:
    Book:
      type: object
      required: [id, title]
      properties:
        id: { type: integer, readOnly: true }
        title: { type: string, minLength: 1 }
