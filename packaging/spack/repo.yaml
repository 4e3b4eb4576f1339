repo:
  namespace: chromawalk
