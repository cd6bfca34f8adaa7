from translator.fragments.driver import in_place as in_place
