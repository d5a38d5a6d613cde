from models_engine.tagsets.tagset import Tagset as Tagset
