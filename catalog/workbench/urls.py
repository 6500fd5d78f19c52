from django.urls import include, path

from catalog.workbench import characteristics, exports, products, publishing, releases
from catalog.workbench import grid_views as grid
from catalog.workbench.asking import questions, search, why
from catalog.workbench.look import pictures, shop, translations
from catalog.workbench.review import views as review
from catalog.workbench.selling import examples, keys
from catalog.workbench.selling import product as selling
from catalog.workbench.tables import editing as tables
from catalog.workbench.tables.listing import listing

app_name = "workbench"

_OF_A_PRODUCT = [
    path("", products.overview, name="product"),
    path("progress/", products.progress, name="progress"),
    path("compile/", products.recompile, name="compile"),
    path("delete/", products.delete, name="delete"),
    path("settings/", products.edit_settings, name="settings"),
    path("pictures/", pictures.pictures, name="pictures"),
    path("translations/", translations.translations, name="translations"),
    path("characteristics/", characteristics.listing, name="characteristics"),
    path("characteristics/new/", characteristics.characteristic, name="new-characteristic"),
    path("characteristics/<int:pk>/", characteristics.characteristic, name="characteristic"),
    path("characteristics/<int:pk>/rows.json", grid.value_rows, name="value-rows"),
    path("characteristics/<int:owner>/values/new/", characteristics.value, name="new-value"),
    path("characteristics/<int:owner>/values/<int:pk>/", characteristics.value, name="value"),
    path("tables/", listing, name="tables"),
    path("tables/new/", tables.describe, name="new-table"),
    path("tables/<int:pk>/", tables.table, name="table"),
    path("tables/<int:pk>/rows.json", grid.table_rows, name="table-rows"),
    path("tables/<int:pk>/settings/", tables.describe, name="table-settings"),
    path("tables/<int:pk>/replace/", tables.replace, name="replace"),
    path("tables/<int:pk>/compress/", tables.compress, name="compress"),
    path("tables/<int:pk>/vdd.svg", tables.diagram, name="diagram"),
    path("tables/<int:pk>/download/", exports.table, name="download-table"),
    path("sheets/<slug:name>/", tables.sheet, name="sheet"),
    path("sheets/<slug:name>/rows.json", grid.sheet_rows, name="sheet-rows"),
    path("names.json", grid.names, name="names"),
    path("amounts.json", grid.adjust, name="adjust"),
    path("history/", releases.history, name="history"),
    path("changes/<int:pk>/undo/", releases.undo, name="undo"),
    path("cancel-publish/", publishing.cancel, name="cancel-publish"),
    path("versions/<slug:key>/", releases.version, name="version"),
    path("versions/<slug:key>/publish/", publishing.publish, name="publish"),
    path("versions/<slug:key>/restore/", releases.restore, name="restore"),
    path("versions/<slug:key>/withdraw/", selling.withdraw, name="withdraw"),
    path("selling/", selling.selling, name="selling"),
    path("download/", exports.workbook, name="download"),
    path("downloads/<int:pk>/", exports.built, name="built"),
    path("uploads/<int:pk>/", exports.upload, name="upload"),
    path("uploads/<int:pk>/review/", review.start, name="start-review"),
    path("reviews/<int:pk>/", review.review, name="review"),
    path("search/", search.search, name="search"),
    path("why/", why.why, name="why"),
    path("ask/", questions.ask, name="ask"),
    path("jobs/<int:pk>/", questions.job, name="job"),
    path("jobs/<int:pk>/result.xlsx", exports.result, name="result"),
]

urlpatterns = [
    path("", products.products, name="products"),
    path("starter.xlsx", products.starter, name="starter"),
    # With a dot, which no product's address has.
    path("shop.html", shop.shop, name="shop"),
    path("keys.html", keys.keys, name="keys"),
    path("examples.html", examples.examples, name="examples"),
    path("<slug:slug>/", include(_OF_A_PRODUCT)),
]
