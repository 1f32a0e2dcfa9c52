<?xml version="1.0" encoding="UTF-8"?>
<!-- An empty stand-in for the key list that preprocessing writes, for a topic that was not preprocessed. -->
<stub/>
