"""The verbs and result types that `perno` exports. Import them from `perno` itself."""
